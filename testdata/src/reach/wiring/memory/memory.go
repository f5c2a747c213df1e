// Package memory holds decorators, and implementations that never query.
package memory

import "example.com/fixtures/reach/wiring/domain"

type Prices map[string]int

func (p Prices) Price(kind string) int { return p[kind] }

type Palette []string

func (p Palette) Colour(id int) string { return p[id] }

// Counting overrides one method and promotes the other.
type Counting struct {
	domain.Owners
	Reads int
}

func (c *Counting) Owner(id int) (string, error) {
	c.Reads++
	return c.Owners.Owner(id)
}

type Cards struct{ Reader domain.Reader }

func (c Cards) Card(id int) string {
	name, _ := c.Reader.Owner(id)
	return name
}
