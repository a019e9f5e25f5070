//! Guided search for small LTLf formulas that separate traces
