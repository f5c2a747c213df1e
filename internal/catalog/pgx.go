package catalog

// Pgx is pgx.
var Pgx = &Library{Name: "pgx"}
