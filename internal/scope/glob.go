package scope

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A glob holds one pattern for each element of a path from the module's root.
type glob []string

const anyDepth = "**"

// Validate names the patterns of -exclude that are malformed or could never match.
func Validate(exclude []string) error {
	_, err := parseGlobs(exclude)
	return err
}

func parseGlobs(lists []string) ([]glob, error) {
	var globs []glob
	var errs []error
	for pattern := range strings.SplitSeq(strings.Join(lists, ","), ",") {
		if pattern = strings.TrimSpace(pattern); pattern == "" {
			continue
		}
		g, err := parseGlob(pattern)
		if err != nil {
			errs = append(errs, fmt.Errorf("exclude pattern %q: %w", pattern, err))
			continue
		}
		globs = append(globs, g)
	}
	return globs, errors.Join(errs...)
}

func parseGlob(pattern string) (glob, error) {
	if path.IsAbs(pattern) || filepath.IsAbs(pattern) || slices.Contains(strings.Split(pattern, "/"), "..") {
		return nil, errors.New("must be a path below the module's root")
	}
	var g glob
	if !strings.Contains(strings.TrimRight(pattern, "/"), "/") {
		g = glob{anyDepth}
	}
	for element := range strings.SplitSeq(pattern, "/") {
		switch element {
		case "", ".":
			continue
		case "...": // as in the go command's patterns
			element = anyDepth
		}
		if _, err := path.Match(element, ""); err != nil {
			return nil, err
		}
		g = append(g, element)
	}
	return g, nil
}

// matches reports whether g matches the file or one of the directories above it.
func (g glob) matches(elements []string) bool {
	switch {
	case len(g) == 0:
		return true
	case len(elements) == 0:
		return false
	case g[0] == anyDepth:
		return g[1:].matches(elements) || g.matches(elements[1:])
	}
	matched, _ := path.Match(g[0], elements[0]) // parseGlob has checked the syntax
	return matched && g[1:].matches(elements[1:])
}
