package catalog

const sliceFuncs = `BinarySearchFunc CompactFunc CompareFunc ContainsFunc DeleteFunc EqualFunc IndexFunc IsSortedFunc
	MaxFunc MinFunc SortFunc SortStableFunc`

var standard = &Library{
	Name:  "standard library",
	Paths: []string{""},
	Entries: []Entry{
		{Role: Each, Package: "slices", Names: sliceFuncs + " SortedFunc SortedStableFunc"},
		{Role: Each, Package: "maps", Names: "DeleteFunc EqualFunc"},
		{Role: Each, Package: "sort", Names: "Slice SliceStable SliceIsSorted"},
		{Role: Each, Package: "sync", Types: "Map", Names: "Range"},
		{Role: Each, Package: "regexp", Types: "Regexp", Names: "ReplaceAllFunc ReplaceAllStringFunc"},
		{Role: Each, Package: "io/fs", Names: "WalkDir"},
		{Role: Each, Package: "path/filepath", Names: "Walk WalkDir"},
		{Role: Once, Package: "sync", Types: "WaitGroup", Names: "Go"},
		{Role: Memoize, Package: "sync", Types: "Once", Names: "Do"},
		{Role: Memoize, Package: "sync", Names: "OnceFunc OnceValue OnceValues"},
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

var xexp = &Library{
	Name:    "x/exp",
	Paths:   []string{"golang.org/x/exp"},
	Entries: []Entry{{Role: Each, Package: "slices", Names: sliceFuncs}},
}

var lo = &Library{
	Name:  "samber/lo",
	Paths: []string{"github.com/samber/lo"},
	Entries: []Entry{
		{Role: Each, Names: `Map MapErr UniqMap FlatMap FlatMapErr FilterMap Filter FilterErr Reject RejectErr RejectMap FilterReject
			ForEach ForEachWhile Reduce ReduceErr ReduceRight ReduceRightErr UniqBy UniqByErr GroupBy GroupByErr GroupByMap GroupByMapErr
			PartitionBy PartitionByErr KeyBy KeyByErr Associate SliceToMap FilterSliceToMap CountBy CountByErr CountValuesBy
			DropWhile DropRightWhile TakeWhile SumBy SumByErr ProductBy MeanBy MinBy MaxBy ContainsBy EveryBy SomeBy NoneBy
			Find FindErr FindIndexOf FindLastIndexOf FindOrElse FindKeyBy FindUniquesBy FindDuplicatesBy
			PickBy OmitBy MapKeys MapKeysErr MapValues MapValuesErr MapEntries MapEntriesErr MapToSlice MapToSliceErr FilterMapToSlice`},
		{Role: Each, Package: "parallel", Names: "Map ForEach GroupBy PartitionBy"},
		{Role: Each, Package: "mutable", Names: "Map MapI Filter FilterI"},
		{Role: Once, Names: "Attempt AttemptWithDelay AttemptWhile AttemptWhileWithDelay Try TryCatch TernaryF Async"},
	},
}

var conc = &Library{
	Name:  "sourcegraph/conc",
	Paths: []string{"github.com/sourcegraph/conc"},
	Entries: []Entry{
		{Role: Each, Package: "iter", Names: "ForEach ForEachIdx Map MapErr"},
		{Role: Once, Types: "WaitGroup", Names: "Go"},
		{Role: Once, Package: "pool", Types: "Pool ErrorPool ContextPool ResultPool ResultErrorPool ResultContextPool", Names: "Go"},
	},
}

const (
	backoff4 = "github.com/cenkalti/backoff/v4"
	backoff5 = "github.com/cenkalti/backoff/v5"
	retryGo  = "github.com/avast/retry-go/v4"
)

var retries = &Library{
	Name:  "retry helpers",
	Paths: []string{backoff4, backoff5, retryGo},
	Entries: []Entry{
		{Role: Once, Only: backoff4, Names: "Retry RetryNotify RetryWithData RetryNotifyWithData"},
		{Role: Once, Only: backoff5, Names: "Retry"},
		{Role: Once, Only: retryGo, Names: "Do DoWithData"},
	},
}

var libPQ = &Library{
	Name:    "lib/pq",
	Paths:   []string{"github.com/lib/pq"},
	Entries: []Entry{{Role: Build, Verb: "COPY", Names: "CopyIn CopyInSchema"}},
}
