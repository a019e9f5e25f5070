//! The bolt command: learn LTLf formulas from traces and event logs
