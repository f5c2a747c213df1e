// Command impact has a loop for each sign of the ranking. A comment gives the impact and a part of its reason.
package main

import (
	"database/sql"
	"net/http"
	"os"
	"time"
)

var db *sql.DB

type Dog struct {
	ID   int64
	Toys []int64
}

func name(id int64) (name string, err error) {
	err = db.QueryRow("SELECT name FROM dogs WHERE id = ?", id).Scan(&name)
	return name, err
}

func allIDs() (ids []int64) {
	rows, _ := db.Query("SELECT id FROM dogs")
	for rows.Next() {
		var id int64
		rows.Scan(&id)
		ids = append(ids, id)
	}
	return ids
}

func submitted(r *http.Request) (ids []int64) {
	for _, text := range r.Form["id"] {
		ids = append(ids, int64(len(text)))
	}
	return ids
}

func main() {
	warmUp()
	http.HandleFunc("/", handle)
	go func() {
		for {
			time.Sleep(time.Minute)
			sweep()
		}
	}()
}

func handle(_ http.ResponseWriter, r *http.Request) {
	ids := submitted(r)
	listed(1)
	firstFew(ids, 5)
	removeAll(ids)
	adopt(ids)
	retry(ids)
	toys(make([]Dog, len(ids)))
	toysOf(ids[0])
	find(ids)
	export(ids)
	memoised(ids)
}

func firstFew(ids []int64, limit int) {
	for _, id := range ids[:limit] {
		name(id) // impact: medium, a request waits for it; it runs for every element
	}
}

func listed(page int) (names []string) {
	ids := allIDs()
	for _, id := range ids[page:] {
		n, _ := name(id) // impact: high, the list is paged; a request waits
		names = append(names, n)
	}
	return names
}

func sweep() (names []string) {
	for _, id := range allIDs() {
		n, _ := name(id) // impact: high, a query's rows; a recurring job
		names = append(names, n)
	}
	return names
}

func warmUp() {
	for _, id := range allIDs() {
		name(id) // impact: low, start-up
	}
}

func unused() {
	for _, id := range allIDs() {
		name(id) // impact: low, nothing calls it
	}
}

func removeAll(ids []int64) {
	for _, id := range ids {
		db.Exec("DELETE FROM dogs WHERE id = ?", id) // impact: low, little shows
	}
}

func adopt(ids []int64) {
	db.Exec("INSERT INTO owners DEFAULT VALUES")
	for _, id := range ids {
		db.Exec("UPDATE dogs SET owner_id = 1 WHERE id = ?", id) // impact: low, one step of a larger change
	}
}

func retry(ids []int64) {
	for _, id := range ids {
		if err := os.Setenv("DOG", "x"); err != nil {
			name(id) // impact: low, only after an error
		}
	}
}

func toys(dogs []Dog) {
	for _, dog := range dogs {
		for _, id := range dog.Toys {
			name(id) // impact: low, outer loop
		}
	}
}

var kennel map[int64]Dog

func toysOf(id int64) {
	dog := kennel[id]
	dog.Toys = allIDs()
	for _, id := range dog.Toys {
		name(id) // impact: medium, but the list is one record's parts
	}
}

func find(ids []int64) (int64, error) {
	for _, id := range ids {
		if n, _ := name(id); n == "Rex" { // impact: low, may stop early
			return id, nil
		}
	}
	return 0, nil
}

func export(ids []int64) {
	for _, id := range ids {
		n, _ := name(id) // impact: medium, but network, subprocess or file work
		os.WriteFile(n, nil, 0o600)
	}
}

func memoised(ids []int64) {
	names := map[int64]string{}
	for _, id := range ids {
		if _, ok := names[id]; !ok {
			names[id], _ = name(id) // impact: low, a memo
		}
	}
}
