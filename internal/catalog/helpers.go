package catalog

var standard = &Library{
	Name:  "standard library",
	Paths: []string{""},
	Entries: []Entry{
		{Role: Once, Package: "sync", Types: "WaitGroup", Names: "Go"},
		{Role: Memoize, Package: "sync", Types: "Once", Names: "Do"},
	},
}

var xsync = &Library{
	Name:  "x/sync",
	Paths: []string{"golang.org/x/sync"},
	Entries: []Entry{
		{Role: Once, Package: "errgroup", Types: "Group", Names: "Go TryGo"},
		{Role: Once, Package: "singleflight", Types: "Group", Names: "Do DoChan"},
	},
}
