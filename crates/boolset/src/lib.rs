//! Boolean Set Cover: a light Boolean combination of weighted sets that equals a target
