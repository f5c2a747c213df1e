package catalog_test

import (
	"testing"

	"github.com/nplusonelint/nplusonelint/internal/linttest"
)

func TestDriversAndBuilders(t *testing.T) {
	linttest.Run(t,
		"./libraries/pgx/...", "./libraries/scany/...", "./libraries/sqlc/...",
		"./libraries/squirrel/...", "./libraries/goqu/...",
		"./libraries/mongo/...", "./libraries/redis/...",
	)
}
