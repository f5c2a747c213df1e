package catalog

// GORM is gorm.io/gorm.
var GORM = &Library{
	Name:  "GORM",
	Paths: []string{"gorm.io/gorm"},
	Entries: []Entry{
		{Role: Read, Types: "DB", Names: "First Take Last Find FindInBatches FirstOrInit Count Pluck Scan Row Rows"},
		{Role: Write, Types: "DB", Names: "Create CreateInBatches FirstOrCreate Save Update Updates UpdateColumn UpdateColumns Delete"},
		{Role: Exec, Types: "DB", Names: "Exec"},
		{Role: Prepare, Types: "DB", Names: "Raw"},
		{Role: Locate, Types: "DB", Names: "Table"},
		{Role: Once, Types: "DB", Names: "Transaction Connection"},
		{Role: Read, Types: "Association", Names: "Find Count"},
		{Role: Write, Types: "Association", Names: "Append Replace Delete Clear"},
	},
	Handles:     []string{"DB"},
	ReadAdvice:  `Preload or Where("… IN ?")`,
	WriteAdvice: `CreateInBatches or Where("… IN ?")`,
}
