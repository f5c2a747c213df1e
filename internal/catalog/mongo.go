package catalog

// Mongo is mongo-driver.
var Mongo = &Library{Name: "mongo-driver"}
