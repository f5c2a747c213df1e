package load

import (
	"encoding/json"
	"os"
)

// An overlay maps the absolute names of source files to the files that stand in for them.
type overlay struct{ Replace map[string]string }

func readOverlay(name string) (o overlay, err error) {
	if name == "" {
		return o, nil
	}
	text, err := os.ReadFile(name)
	if err != nil {
		return o, err
	}
	err = json.Unmarshal(text, &o)
	return o, err
}
