//! Enumeration of LTLf formulas by size, up to observational equivalence
