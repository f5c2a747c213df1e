// Package purity says what the functions do whose code the analysis does not read: those of the
// standard library and of some common dependencies. Data layers are in the catalog.
package purity

import (
	"go/types"
	"path"
	"regexp"
	"strings"
	"sync"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

// A Class is what a function does.
type Class uint8

// The classes.
const (
	Unlisted Class = iota

	Total    // Computes, and cannot panic: strconv.Itoa
	Parses   // Total, with an error beside the value: strconv.Atoi
	Computes // the result depends on the arguments alone, and nothing is changed: strings.Repeat
	Formats  // Computes, through methods such as String: fmt.Sprint
	Fills    // Computes, but into an argument: json.Unmarshal
	Invents  // gives a new value each time: time.Now
	Logs     // prints its arguments, and does nothing else: log.Println
	Streams  // prints its arguments to a writer: fmt.Fprint
	Local    // may change what it is handed, but reaches no database: io.ReadAll

	Lock    // takes the mutex that is its receiver
	Unlock  // releases it
	Waits   // for other goroutines or processes, or for time to pass
	Network // has another process do something
	Dynamic // calls code that is chosen at run time
)

// IsPure reports whether equal arguments give equal results, and at most a destination is changed.
func (c Class) IsPure() bool { return Total <= c && c <= Fills }

// LeavesArguments reports whether the function changes nothing that it is handed, but for a writer.
func (c Class) LeavesArguments() bool { return Total <= c && c <= Streams && c != Fills }

// Prints reports whether the function may call methods such as String and Write.
func (c Class) Prints() bool { return c == Formats || c == Logs || c == Streams }

// Of looks a function up.
func Of(fn *types.Func) Class {
	if fn.Pkg() == nil {
		return Formats // error.Error
	}
	entries := entriesFor(fn.Pkg().Path())
	if len(entries) == 0 {
		return byName(fn)
	}
	name := fn.Name()
	if recv := fn.Signature().Recv(); recv != nil {
		name = typeName(recv.Type()) + "/" + name
	}
	for _, e := range entries {
		for pattern := range strings.FieldsSeq(e.names) {
			if ok, _ := path.Match(pattern, name); ok {
				return e.class
			}
		}
	}
	return byName(fn)
}

func typeName(t types.Type) string {
	if named := catalog.Named(t); named != nil {
		return named.Obj().Name()
	}
	return "interface"
}

// byName knows locks of any package by their names, as a file lock or a lease has no other sign.
func byName(fn *types.Func) Class {
	name := strings.TrimSuffix(fn.Name(), "Context")
	namesLock := strings.HasSuffix(name, "Lock") || strings.HasSuffix(name, "Flock")
	if namesLock && !asksQuestion.MatchString(name) {
		return Waits
	}
	return Unlisted
}

var asksQuestion = regexp.MustCompile(`^(?i:is|has|needs|should|can)[A-Z]`)

// entriesFor also finds those of a path that ends in "/...".
func entriesFor(pkgPath string) []entry {
	if entries := byPath()[pkgPath]; entries != nil {
		return entries
	}
	for root := pkgPath; strings.Contains(root, "/"); root = root[:strings.LastIndexByte(root, '/')] {
		if entries := byTree()[root]; entries != nil {
			return entries
		}
	}
	return nil
}

var (
	byPath = sync.OnceValue(func() map[string][]entry { return index(false) })
	byTree = sync.OnceValue(func() map[string][]entry { return index(true) })
)

func index(trees bool) map[string][]entry {
	entries := map[string][]entry{}
	for _, e := range table {
		for pattern := range strings.FieldsSeq(e.paths) {
			if root, isTree := strings.CutSuffix(pattern, "/..."); isTree == trees {
				entries[root] = append(entries[root], e)
			}
		}
	}
	return entries
}
