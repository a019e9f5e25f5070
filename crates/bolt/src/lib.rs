//! Learns a small LTLf formula that separates positive from negative traces
