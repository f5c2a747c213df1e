//go:build !linux && !darwin

package driver

import "os"

// windowColumns returns 0, for unknown: here the standard library cannot ask a terminal.
func windowColumns(*os.File) int { return 0 }
