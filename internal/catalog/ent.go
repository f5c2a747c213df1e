package catalog

// Ent is ent.
var Ent = &Library{Name: "ent"}
