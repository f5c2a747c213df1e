package catalog

// GoPG is go-pg.
var GoPG = &Library{Name: "go-pg"}
