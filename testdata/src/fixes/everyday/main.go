// Command everyday holds stores as applications write them, for GORM, bun, xorm and ent.
package main

import (
	"database/sql/driver"
	"fmt"
	"strings"

	"example.com/fixtures/fixes/harness"
)

func main() { harness.Main() }

// A Name is stored in one column, through methods of its own.
type Name struct{ Upper string }

func (n *Name) Scan(value any) error {
	n.Upper = strings.ToUpper(fmt.Sprintf("%s", value))
	return nil
}

func (n Name) Value() (driver.Value, error) { return n.Upper, nil }

// A Filter is the same for all keys.
type Filter struct {
	Ages   []int
	MinAge *int
	Name   string
}

func grown() Filter {
	age := 2
	return Filter{Ages: []int{1, 2, 3, 4, 5}, MinAge: &age}
}

