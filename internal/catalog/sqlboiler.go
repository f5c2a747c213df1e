package catalog

// SQLBoiler is sqlboiler.
var SQLBoiler = &Library{Name: "sqlboiler"}
