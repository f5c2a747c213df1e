package hazards

import (
	"database/sql"
	"flag"
	"fmt"
	"sort"

	"example.com/fixtures/fixes/hazards/other"
)

func raisesThroughGetter(db *sql.DB, ids []int) (total int, _ error) {
	filter := other.CurrentFilter()
	for _, id := range ids {
		var n int
		if err := db.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_id = ? AND age > ?", id, filter.MinAge).Scan(&n); err != nil { // refused: kept-reference-changes-input
			return 0, err
		}
		total += n
		other.RaiseFilter()
	}
	return total, nil
}

func scansThroughList(db *sql.DB, ids []int) (total int, _ error) {
	var age int
	dest := []any{&age}
	for _, id := range ids {
		var n int
		if err := db.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_id = ? AND age > ?", id, age).Scan(&n); err != nil { // refused: boxed-address-reaches-input
			return 0, err
		}
		total += n
		fmt.Sscan("5", dest...)
	}
	return total, nil
}

func setsFlag(db *sql.DB, ids []int) (total int, _ error) {
	flags := flag.NewFlagSet("", 0)
	age := flags.Int("age", 0, "")
	for _, id := range ids {
		var n int
		if err := db.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_id = ? AND age > ?", id, *age).Scan(&n); err != nil { // refused: lender-changes-input
			return 0, err
		}
		total += n
		flags.Set("age", "5")
	}
	return total, nil
}

type descending []int

func (d descending) Len() int           { return len(d) }
func (d descending) Less(i, j int) bool { return d[i] > d[j] }
func (d descending) Swap(i, j int)      { d[i], d[j] = d[j], d[i] }

func sortsThroughInterface(db *sql.DB, ids []int) (total int, _ error) {
	var list sort.Interface = descending(ids)
	for _, id := range ids {
		var n int
		if err := db.QueryRow("SELECT COUNT(*) FROM dogs WHERE owner_id = ? AND age > ?", id, 1).Scan(&n); err != nil { // refused: kept-reference-changes-input
			return 0, err
		}
		total += n
		sort.Sort(list)
	}
	return total, nil
}
