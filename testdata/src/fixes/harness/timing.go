package harness

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"time"
)

// timeAll gives each case's median time, in seconds, for several numbers of parents.
func timeAll(ctx context.Context, dialect, dsn string) (map[string]float64, error) {
	e, drop, err := open(ctx, dialect, dsn)
	if err != nil {
		return nil, err
	}
	defer drop()
	// Counting takes a stack trace for each statement, which would favour the batch.
	counted := e.DB
	defer counted.Close()
	if e.DB, err = sql.Open(e.Driver, e.DSN); err != nil {
		return nil, err
	}
	medians := map[string]float64{}
	for _, parents := range []int{100, 1000, 10000} {
		if err := oneEach("", parents).install(ctx, e); err != nil {
			return nil, err
		}
		for _, c := range cases {
			var seconds [9]float64
			for i := range seconds {
				start := time.Now()
				if _, err := c.Run(ctx, e); err != nil {
					return nil, err
				}
				seconds[i] = time.Since(start).Seconds()
			}
			slices.Sort(seconds[:])
			medians[fmt.Sprintf("%s/%05d", c.Name, parents)] = seconds[len(seconds)/2]
		}
	}
	return medians, nil
}
