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

		// The generics API, which starts at gorm.G[T](db).
		{Role: Read, Types: "ExecInterface", Names: "First Take Last Find FindInBatches Scan Row Rows"},
		{Role: Read, Types: "CreateInterface ChainInterface", Names: "Count"},
		{Role: Write, Types: "CreateInterface ChainInterface", Names: "Update Updates Delete"},
		{Role: Write, Types: "CreateInterface", Names: "Create CreateInBatches"},
		{Role: Write, Types: "SetCreateOrUpdateInterface", Names: "Create Update"},
		{Role: Write, Types: "SetUpdateOnlyInterface", Names: "Update"},
		{Role: Exec, Types: "Interface", Names: "Exec"},
		{Role: Prepare, Types: "Interface", Names: "Raw"},
		{Role: Locate, Types: "CreateInterface ChainInterface", Names: "Table"},
	},
	Handles:     []string{"DB", "Interface"},
	Signatures:  gormSignatures,
	Follows:     byMethod("Association"),
	Preloads:    byMethod("Preload", "Joins", "InnerJoins", "Scopes"),
	EagerAdvice: `add Preload("%s") to the query of the list`,
	Remedies:    Remedies{Read: `"… IN ?"`, Insert: "CreateInBatches", Update: manyValues, Delete: `"… IN ?"`, Builds: true},
}

// gormSignatures serves jinzhu/gorm too, whose package has the same name.
var gormSignatures = map[string]Role{
	"First(any, ...any) (*gorm.DB)":        Read,
	"Take(any, ...any) (*gorm.DB)":         Read,
	"Last(any, ...any) (*gorm.DB)":         Read,
	"Find(any, ...any) (*gorm.DB)":         Read,
	"Create(any) (*gorm.DB)":               Write,
	"CreateInBatches(any, int) (*gorm.DB)": Write,
	"Save(any) (*gorm.DB)":                 Write,
	"Updates(any) (*gorm.DB)":              Write,
	"Delete(any, ...any) (*gorm.DB)":       Write,
	"Exec(string, ...any) (*gorm.DB)":      Exec,
	"Raw(string, ...any) (*gorm.DB)":       Prepare,
	"Table(string, ...any) (*gorm.DB)":     Locate,
}
