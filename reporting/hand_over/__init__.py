"""The national SIT-209 program takes no upload, so a person copies each report there and says so here."""
