package catalog

// JinzhuGORM is jinzhu/gorm.
var JinzhuGORM = &Library{Name: "jinzhu/gorm"}
