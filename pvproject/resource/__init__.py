"""The Solar Resource & Load sheet."""
