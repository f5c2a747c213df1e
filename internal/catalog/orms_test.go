package catalog_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

func TestORMs(t *testing.T) {
	linttest.Run(t,
		"./libraries/bun",
		"./libraries/ent/...",
		"./libraries/gopg",
		"./libraries/gormgenerics",
		"./libraries/jinzhu",
		"./libraries/sqlboiler/...",
		"./libraries/xorm",
	)
}
