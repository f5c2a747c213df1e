// The program's loops all get GORM's safe fix.
package main

import (
	"example.com/fixtures/fixes/gormdb"
	"example.com/fixtures/fixes/harness"
)

type (
	Owner = gormdb.Owner
	Dog   = gormdb.Dog
	Car   = gormdb.Car
	Toy   = gormdb.Toy
)

func main() { harness.Main() }

func huge(c harness.Case) harness.Case {
	c.Huge = true
	return c
}
