package harness

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
)

// A dataSet holds each table's rows as SQL tuples.
type dataSet struct {
	name   string
	huge   bool
	tables map[string][]string
}

const (
	null       = 0 // as a foreign key or a price
	randomSets = 6
	// More than the 65,535 parameters that PostgreSQL and MariaDB allow, and SQLite's 32,766.
	pastTheCeiling = 66000
)

func dataSets() []dataSet {
	sets := []dataSet{
		newSet("empty"),
		scenario(),
		withUnreadableOwner("missing before unreadable", 9, 5),
		withUnreadableOwner("unreadable before missing", 5, 9),
		oneEach("1,000 parents", 1000),
		unrelated(200),
		oneEach("past the ceiling", pastTheCeiling),
	}
	for seed := range uint64(randomSets) {
		sets = append(sets, random(seed))
	}
	return sets
}

func newSet(name string) dataSet { return dataSet{name: name, tables: map[string][]string{}} }

func (d dataSet) add(table string, values ...string) {
	d.tables[table] = append(d.tables[table], "("+strings.Join(values, ", ")+")")
}

func quote(text string) string { return "'" + text + "'" }

func number(n int) string {
	if n == null {
		return "NULL"
	}
	return strconv.Itoa(n)
}

func uid(id int) string { return fmt.Sprintf("'abcdef00-0000-4000-8000-%012d'", id) }

func (d dataSet) owner(id int, name, nick, photo string) {
	d.add("owners", number(id), name, nick, photo, quote("code"+number(id)), uid(id))
}

// dog spells the owner's code in upper case for even ids, which the databases match and Go does not.
func (d dataSet) dog(id int, name string, age, owner, car int) {
	code, ownerUID := "NULL", "NULL"
	if owner != null {
		code, ownerUID = quote([]string{"CODE", "code"}[id%2]+number(owner)), uid(owner)
	}
	d.add("dogs", number(id), quote(name), number(age), number(owner), code, ownerUID, number(car))
}

func (d dataSet) toy(id, dog, price int) {
	d.add("toys", number(id), number(dog), quote("toy "+number(id)), number(price))
}

func (d dataSet) namedOwners() {
	d.owner(1, "'Adam'", "'Ad'", "'a'")
	d.owner(2, "'Charlie'", "NULL", "NULL")
	d.owner(3, "'Joe'", "NULL", "''")
	d.owner(4, "'Mike'", "'Mi'", "'m'")
}

// scenario has an owner with no dog, a dog with no owner, and a car with neither.
func scenario() dataSet {
	d := newSet("scenario")
	d.namedOwners()
	for i, dog := range []struct {
		name            string
		age, owner, car int
	}{{"Alan", 3, 1, 1}, {"Beastie", 7, 1, 1}, {"Cessna", 5, 1, null}, {"Rex", 2, 3, 2}, {"Lassie", 9, 3, null}, {"Dunco", 4, 4, 2}, {"Goro", 1, null, null}} {
		d.dog(i+1, dog.name, dog.age, dog.owner, dog.car)
	}
	for i, name := range []string{"'Estate'", "'Van'", "'Wreck'"} {
		d.add("cars", number(i+1), name)
	}
	for _, link := range [][2]int{{1, 1}, {3, 1}, {1, 2}, {4, 2}} {
		d.add("owner_cars", number(link[0]), number(link[1]))
	}
	for i, toy := range [][2]int{{1, 5}, {1, 8}, {2, null}, {4, 3}, {7, 2}} {
		d.toy(i+1, toy[0], toy[1])
	}
	return d
}

// withUnreadableOwner has an owner 5 whose name does not scan into a string, and no owner 9.
func withUnreadableOwner(name string, second, third int) dataSet {
	d := newSet(name)
	d.namedOwners()
	d.owner(5, "NULL", "NULL", "NULL")
	for i, owner := range []int{1, second, third} {
		d.dog(i+1, "dog "+number(i+1), i+1, owner, null)
	}
	return d
}

func oneEach(name string, n int) dataSet {
	d := newSet(name)
	d.huge = n == pastTheCeiling
	for i := 1; i <= n; i++ {
		d.owner(i, quote("owner "+number(i)), "'nick'", "'photo'")
		d.dog(i, "dog "+number(i), 1+i%15, n+1-i, i)
		if !d.huge {
			d.add("cars", number(i), quote("car "+number(i)))
			d.add("owner_cars", number(i), number(n+1-i))
			d.toy(i, i, 1+i%7)
		}
	}
	return d
}

// unrelated has no row for any key but the first: a miss must not cost a query.
func unrelated(n int) dataSet {
	d := newSet("200 parents without rows")
	for i := 1; i <= n; i++ {
		other := 1 + min(i-1, 1)*(n+i)
		d.owner(i, quote("owner "+number(i)), "'nick'", "'photo'")
		d.dog(i, "dog "+number(i), 1+i%15, other, other)
		d.add("cars", number(i), quote("car "+number(i)))
	}
	return d
}

// random has repeated and NULL keys and, for odd seeds, keys with no row. Names and ages are
// distinct and out of step with the ids, so that an order by them is total and tells something.
func random(seed uint64) dataSet {
	d := newSet(fmt.Sprint("random ", seed))
	r := rand.New(rand.NewPCG(seed, 1))
	owners, dogs, cars := 1+r.IntN(25), 1+r.IntN(60), 1+r.IntN(8)
	key := func(rows int) int { return r.IntN(rows + 1 + 3*int(seed%2)) }
	for i, rank := range r.Perm(owners) {
		d.owner(i+1, fmt.Sprintf("'owner %02d'", rank), []string{"NULL", "'nick'"}[r.IntN(2)], []string{"NULL", "'photo'"}[r.IntN(2)])
	}
	ages := r.Perm(dogs)
	for i, rank := range r.Perm(dogs) {
		d.dog(i+1, fmt.Sprintf("dog %02d", rank), ages[i]+1, key(owners), key(cars))
	}
	for car := 1; car <= cars; car++ {
		d.add("cars", number(car), quote("car "+number(car)))
		for _, owner := range r.Perm(owners)[:r.IntN(min(owners, 4)+1)] {
			d.add("owner_cars", number(owner+1), number(car))
		}
	}
	for id := range r.IntN(80) {
		d.toy(id+1, 1+r.IntN(dogs), r.IntN(10))
	}
	return d
}
