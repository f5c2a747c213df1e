package catalog

// Scany is scany.
var Scany = &Library{Name: "scany"}
