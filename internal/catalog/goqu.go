package catalog

// Goqu is goqu.
var Goqu = &Library{Name: "goqu"}
