//! The reader and the export.
