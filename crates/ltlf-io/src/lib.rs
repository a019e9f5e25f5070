//! Readers and writers for LTLf samples and event logs
