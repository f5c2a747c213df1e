// Command golangci-lint is the real golangci-lint with the plugin inside. It is what
// `golangci-lint custom` builds, but needs only the module proxy and no clone from GitHub.
package main

import (
	"fmt"
	"os"
	"runtime"

	"github.com/golangci/golangci-lint/v2/pkg/commands"
	"github.com/golangci/golangci-lint/v2/pkg/exitcodes"

	_ "github.com/nplusonelint/nplusonelint/analyzer/golangci"
)

func main() {
	// Only under this version does the cache notice that the binary has changed.
	if err := commands.Execute(commands.BuildInfo{Version: "(devel)", GoVersion: runtime.Version()}); err != nil {
		fmt.Fprintln(os.Stderr, "golangci-lint:", err)
		os.Exit(exitcodes.Failure)
	}
}
