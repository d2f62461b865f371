"""The practice office. Only `gacc demo` loads its settings and routes."""
