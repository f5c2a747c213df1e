package main

import (
	"errors"
	"strings"
)

// withoutColumn hides the position of a column that cannot be scanned, which the added key moves.
func withoutColumn(err error) error {
	if err != nil && strings.Contains(err.Error(), "Scan error") {
		before, _, _ := strings.Cut(err.Error(), "Scan error")
		return errors.New(before)
	}
	return err
}
