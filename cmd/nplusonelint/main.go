// Command nplusonelint finds and rewrites N+1 queries.
//
// It runs on its own, and as a tool of the go command:
//
//	nplusonelint [-fix [-diff]] ./...
//	go vet -vettool=$(which nplusonelint) ./...
//	go fix -fixtool=$(which nplusonelint) ./...
package main

import (
	"context"
	"flag"
	"os"
	"runtime/debug"
	"strings"

	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/nplusonelint/nplusonelint/analyzer"
	"github.com/nplusonelint/nplusonelint/internal/driver"
)

// gcPercent trades a little memory for time, as most of the heap is syntax and types that stay alive.
const gcPercent = 120

func main() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
	args := os.Args[1:]
	if calledByGoCommand(args) {
		// On its own, unitchecker offers the flags only as -nplusonelint.NAME.
		analyzer.Analyzer.Flags.VisitAll(func(f *flag.Flag) { flag.Var(f.Value, f.Name, f.Usage) })
		unitchecker.Main(analyzer.Analyzer)
		return
	}
	os.Exit(driver.Run(context.Background(), args, os.Stdout, os.Stderr))
}

// calledByGoCommand recognises the three requests of go vet's protocol.
func calledByGoCommand(args []string) bool {
	if len(args) == 0 {
		return false
	}
	last := args[len(args)-1]
	if last == "-V=full" || last == "-flags" {
		return true
	}
	namesBaseline := len(args) > 1 && strings.HasPrefix(args[len(args)-2], "-") && strings.HasSuffix(args[len(args)-2], "-baseline")
	if !strings.HasSuffix(last, ".cfg") || namesBaseline {
		return false
	}
	// A pattern or the value of a flag may end in .cfg too.
	info, err := os.Stat(last)
	return err == nil && info.Mode().IsRegular()
}
