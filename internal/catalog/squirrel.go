package catalog

// Squirrel is squirrel.
var Squirrel = &Library{Name: "squirrel"}
