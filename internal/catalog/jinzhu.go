package catalog

// JinzhuGORM is github.com/jinzhu/gorm, the first version of GORM.
var JinzhuGORM = &Library{
	Name:  "jinzhu/gorm",
	Paths: []string{"github.com/jinzhu/gorm"},
	Entries: []Entry{
		{Role: Read, Types: "DB", Names: "First Take Last Find FirstOrInit Count Pluck Scan Row Rows Related Preloads"},
		{Role: Write, Types: "DB", Names: "Create FirstOrCreate Save Update Updates UpdateColumn UpdateColumns Delete"},
		{Role: Exec, Types: "DB", Names: "Exec"},
		{Role: Prepare, Types: "DB", Names: "Raw"},
		{Role: Locate, Types: "DB", Names: "Table"},
		{Role: Once, Types: "DB", Names: "Transaction"},
		{Role: Read, Types: "Association", Names: "Find Count"},
		{Role: Write, Types: "Association", Names: "Append Replace Delete Clear"},
	},
	Handles:     []string{"DB"},
	Follows:     byMethod("Association", "Related", "Preloads"),
	Preloads:    byMethod("Preload", "Scopes"),
	EagerAdvice: `add Preload("%s") to the query of the list`,
	Remedies:    Remedies{Read: `"… IN (?)"`, Insert: "Exec with " + manyRows, Update: manyValues, Delete: `"… IN (?)"`, Builds: true},
}
