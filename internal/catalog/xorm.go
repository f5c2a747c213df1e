package catalog

// Xorm is xorm.
var Xorm = &Library{Name: "xorm"}
