package catalog

// Redis is go-redis.
var Redis = &Library{Name: "go-redis"}
