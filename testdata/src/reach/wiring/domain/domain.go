// Package domain declares interfaces and imports no implementation.
package domain

type Reader interface{ Owner(id int) (string, error) }

type Writer interface {
	Rename(id int, name string) error
}

type Owners interface {
	Reader
	Writer
}

type Finder[T any] interface{ Find(id int) (T, error) }

type Injected interface{ Breed(id int) string }

type Prices interface{ Price(kind string) int }

type Doubled interface{ Pretend(id int) }

type Cards interface{ Card(id int) string }

type Colours interface{ Colour(id int) string }

type Plugin interface{ Start() }
