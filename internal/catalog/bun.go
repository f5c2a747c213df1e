package catalog

// Bun is bun.
var Bun = &Library{Name: "bun"}
