//! Benchmark families and uniform trace sampling for LTLf learning
