package layersrefused

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/jmoiron/sqlx"
)

func helperOfOneBuild(db *sqlx.DB, dogs []Dog) {
	for _, d := range dogs {
		use2(storedOwnerOf(db, d)) // refused: helper-other-builds
	}
}

func helperIsGenerated(db *sqlx.DB, dogs []Dog) {
	for _, d := range dogs {
		use2(generatedOwnerOf(db, d)) // refused: file-uneditable
	}
}

func ownerOf(db *sqlx.DB, d Dog) (o Owner, err error) {
	err = db.Get(&o, byID, d.OwnerID)
	return o, err
}

func helperTakesDog(db *sqlx.DB, dogs []Dog) {
	for _, d := range dogs {
		use2(ownerOf(db, d)) // refused: none
	}
}

func renamed(d Dog) Dog {
	reads++
	return d
}

func elementFromCall(db *sqlx.DB, dogs []Dog) {
	for _, d := range dogs {
		use2(ownerOf(db, renamed(d))) // refused: element-not-ahead
	}
}

func ownerWithOptions(db *sqlx.DB, d Dog, _ ...string) (Owner, error) { return ownerOf(db, d) }

func helperIsVariadic(db *sqlx.DB, dogs []Dog) {
	for _, d := range dogs {
		use2(ownerWithOptions(db, d)) // refused: helper-signature
	}
}

var shared *sqlx.DB

type anonymous struct{}

func (anonymous) ownerOf(d Dog) (Owner, error) { return ownerOf(shared, d) }

func receiverHasNoName(dogs []Dog) {
	for _, d := range dogs {
		use2(anonymous{}.ownerOf(d)) // refused: helper-parameter-unnamed
	}
}

func names(db *sqlx.DB, first, second Dog) (string, error) {
	var a, b string
	if err := db.Get(&a, nameByID, first.OwnerID); err != nil {
		return "", err
	}
	err := db.Get(&b, nameByID, second.OwnerID)
	return a + b, err
}

func variesFirst(db *sqlx.DB, dogs []Dog, mate Dog) {
	for _, d := range dogs {
		use2(names(db, d, mate)) // refused: none
	}
}

func variesSecond(db *sqlx.DB, dogs []Dog, mate Dog) {
	for _, d := range dogs {
		use2(names(db, mate, d)) // refused: helper-has-other-preloader
	}
}

func describe(s lenientOwners, d Dog) (string, error) {
	o, err := s.withTimedError(d.OwnerID)
	if err != nil {
		return "", err
	}
	return d.Name + o.Name, nil
}

func goesOnAfterMiss(s lenientOwners, dogs []Dog) {
	for _, d := range dogs {
		if _, err := describe(s, d); err != nil { // refused: helper-asks-and-loop-goes-on
			log.Print(err)
		}
	}
}

func goesOnAfterOwnError(s lenientOwners, dogs []Dog) error {
	for _, d := range dogs {
		_, err := describe(s, d) // refused: helper-asks-and-loop-goes-on
		if errors.Is(err, errDenied) {
			continue
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (s *store) entOwnerName(ctx context.Context, d Dog) string {
	return s.client.Owner.GetX(ctx, int(d.OwnerID)).Name
}

func helperPanicsOnMiss(ctx context.Context, s *store, dogs []Dog) {
	for _, d := range dogs {
		use(s.entOwnerName(ctx, d)) // refused: miss-panics-in-helper
	}
}

func disown(db *sqlx.DB, d *Dog) error {
	var name string
	err := db.Get(&name, nameByID, d.OwnerID)
	d.OwnerID = 0
	return err
}

func helperSetsItsKey(db *sqlx.DB, dogs []*Dog) {
	for _, d := range dogs {
		use(disown(db, d)) // refused: element-sets-own-key // assumes: no element is in the list twice
	}
}

func ping(db *sqlx.DB, d Dog) error { return pong(db, d) }

func pong(db *sqlx.DB, d Dog) error {
	if err := ping(db, d); err != nil {
		return err
	}
	return db.Get(new(string), fmt.Sprint("SELECT ", d.ID))
}

func helpersCallEachOther(db *sqlx.DB, dogs []Dog) {
	for _, d := range dogs {
		use(ping(db, d)) // refused: helper-recursive
	}
}

func ownerOfNamed(db *sqlx.DB, named fmt.Stringer) (o Owner, err error) {
	err = db.Get(&o, byID, ownerIDs[named == nil])
	return o, err
}

var ownerIDs map[bool]int64

func (d Dog) String() string { return d.Name }

func elementBecomesInterface(db *sqlx.DB, dogs []Dog) {
	for _, d := range dogs {
		use2(ownerOfNamed(db, d)) // refused: helper-element-converted
	}
}

func dogNamesOf(db *sqlx.DB, o Owner) ([]string, error) {
	rows, err := db.Query(dogNames, o.ID)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var names []string
	for rows.Next() {
		var name string
		if err := rows.Scan(&name); err != nil {
			return nil, err
		}
		names = append(names, name)
	}
	return names, rows.Err()
}

func helperReturnsCursorsError(db *sqlx.DB, owners []Owner) (all [][]string) {
	for _, o := range owners {
		names, _ := dogNamesOf(db, o) // refused: direct-cursor-asked-later
		all = append(all, names)
	}
	return all
}

const puppiesOf = "SELECT id FROM dogs WHERE owner_id = ?"

type puppy struct {
	ID      int64
	Puppies []*puppy `db:"-"`
}

// Its own loop makes every caller load ahead, so it keeps no query to fall back on.
func Descendants(db *sqlx.DB, parent *puppy) (int, error) {
	var puppies []*puppy
	if err := db.Select(&puppies, puppiesOf, parent.ID); err != nil {
		return 0, err
	}
	parent.Puppies = puppies
	total := len(puppies)
	for _, p := range puppies {
		more, err := Descendants(db, p) // refused: none
		if err != nil {
			return 0, err
		}
		total += more
	}
	return total, nil
}

func leavesOnError(db *sqlx.DB, dogs []*puppy) error {
	for _, d := range dogs {
		total, err := Descendants(db, d) // refused: none
		if err != nil {
			return err
		}
		use(total)
	}
	return nil
}

func errorNeedsElement(db *sqlx.DB, dogs []*puppy) (int64, error) {
	for _, d := range dogs {
		total, err := Descendants(db, d) // refused: helper-needs-rows
		if err != nil {
			return d.ID, err
		}
		use(total)
	}
	return 0, nil
}

func nameAndLuck(db *sqlx.DB, d Dog) (string, error) {
	var name string
	if err := db.Get(&name, nameByID, d.OwnerID); err != nil {
		return "", err
	}
	var luck string
	err := db.QueryRow("SELECT random() FROM owners WHERE id = ?", d.OwnerID).Scan(&luck)
	return name + luck, err
}

func oneReadStays(db *sqlx.DB, dogs []Dog) {
	for _, d := range dogs {
		use2(nameAndLuck(db, d)) // refused: none // assumes: still queries through QueryRow
	}
}

// A search stops at its first match, and its preloader would read the whole tree.
func hasDescendant(db *sqlx.DB, parent *puppy, wanted int64) (bool, error) {
	var puppies []*puppy
	if err := db.Select(&puppies, puppiesOf, parent.ID); err != nil {
		return false, err
	}
	parent.Puppies = puppies
	for _, p := range puppies {
		found, err := hasDescendant(db, p, wanted) // refused: tree-call-not-for-each-row
		if err != nil || found || p.ID == wanted {
			return true, err
		}
	}
	return false, nil
}
