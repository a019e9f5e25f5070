//! LTLf formulas, finite traces and their semantics, with vectorised evaluation
