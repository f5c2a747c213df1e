package querycount

import (
	"fmt"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/nplusonelint/nplusonelint/internal/catalog"
)

const (
	self      = "github.com/nplusonelint/nplusonelint/querycount"
	maxStack  = 64
	maxFrames = 5
)

func callers() []uintptr {
	var stack [maxStack]uintptr
	return slices.Clone(stack[:runtime.Callers(3, stack[:])])
}

// applicationFrames returns at least one position.
func applicationFrames(stack []uintptr) []string {
	var positions []string
	frames := runtime.CallersFrames(stack)
	for more := true; more && len(positions) < maxFrames; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if pkg := packageOf(frame.Function); pkg != self && pkg != "runtime" && pkg != "testing" && catalog.Owner(pkg) == nil {
			positions = append(positions, fmt.Sprintf("%s:%d", frame.File, frame.Line))
		}
	}
	if positions == nil {
		return []string{"unknown site"}
	}
	return positions
}

// packageOf reads a name such as "gorm.io/gorm.(*DB).First".
func packageOf(function string) string {
	function, _, _ = strings.Cut(function, "[")
	base := strings.LastIndexByte(function, '/') + 1
	name, _, _ := strings.Cut(function[base:], ".")
	return function[:base] + name
}

var (
	value     = regexp.MustCompile(`'(?:[^']|'')*'|[$?]\d+|\b\d+(?:\.\d+)?\b`)
	valueList = regexp.MustCompile(`\?(?: ?, ?\?)+`)
	rowList   = regexp.MustCompile(`\(\?\)(?: ?, ?\(\?\))+`)
)

// shapeOf hides values, which some libraries write into the text.
func shapeOf(sql string) string {
	shape := value.ReplaceAllLiteralString(strings.Join(strings.Fields(sql), " "), "?")
	return rowList.ReplaceAllLiteralString(valueList.ReplaceAllLiteralString(shape, "?"), "(?)")
}
