package writesrefused

import (
	"database/sql"
	"errors"
	"os"
	"strconv"
)

type store struct {
	db    *sql.DB
	calls int
}

func (s *store) variadic(id int64, _ ...string) error {
	_, err := s.db.Exec(deleteDog, id)
	return err
}

func (s *store) twoValues(id, age int64) error {
	_, err := s.db.Exec("UPDATE dogs SET age = ? WHERE id = ?", age, id)
	return err
}

func (s *store) twoStatements(id int64) error {
	if _, err := s.db.Exec(deleteToys, id); err != nil {
		return err
	}
	_, err := s.db.Exec(deleteDog, id)
	return err
}

func (s *store) sometimes(id int64) error {
	if id > 0 {
		if _, err := s.db.Exec(deleteDog, id); err != nil {
			return err
		}
	}
	return nil
}

func (s *store) removesFile(id int64) error {
	if _, err := s.db.Exec(deleteDog, id); err != nil {
		return err
	}
	return os.Remove(strconv.FormatInt(id, 10))
}

func (s *store) removesFileFirst(id int64) error {
	os.Remove(strconv.FormatInt(id, 10))
	_, err := s.db.Exec(deleteDog, id)
	return err
}

func (s *store) changesOffset(id int64) error {
	offset := int64(1)
	key := id + offset
	offset = 2
	_, err := s.db.Exec("DELETE FROM dogs WHERE id = ? AND age > ?", key, offset)
	return err
}

func (s *store) counts(id int64) error {
	s.calls++
	_, err := s.db.Exec(deleteDog, id)
	return err
}

func (s *store) remembers(id int64) error {
	s.calls = int(id)
	_, err := s.db.Exec(deleteDog, id)
	return err
}

func (s *store) recovers(id int64) error {
	defer func() { recover() }()
	_, err := s.db.Exec(deleteDog, id)
	return err
}

func (s *store) skipsZero(id int64) error {
	if id == 0 {
		return nil
	}
	_, err := s.db.Exec(deleteDog, id)
	return err
}

func (s *store) forgives(id int64) error {
	_, err := s.db.Exec(deleteDog, id)
	return unlessGone(err)
}

func unlessGone(err error) error {
	if errors.Is(err, errGone) {
		return nil
	}
	return err
}

func (s *store) shifts(d dog) error {
	_, err := s.db.Exec("DELETE FROM dogs WHERE id = ? AND age = ?", d.ID+1, d.Age)
	return err
}

func (s *store) deleteCar(id int64) error {
	_, err := s.db.Exec("DELETE FROM cars WHERE id = ?", id)
	return err
}

func (s *store) takeDog(id int64) (int64, error) {
	row := s.db.QueryRow("DELETE FROM dogs WHERE id = ? RETURNING age", id)
	var age int64
	err := row.Scan(&age)
	return age, err
}

func (s *store) deleteAndName(id int64) (string, error) {
	name := strconv.FormatInt(id, 10)
	_, err := s.db.Exec(deleteDog, id)
	return name, err
}

func (s *store) addDog(age int64) (int64, error) {
	result, err := s.db.Exec("INSERT INTO dogs (age) VALUES (?)", age)
	if err != nil {
		return 0, err
	}
	return result.LastInsertId()
}

func withResults(s *store, ids []int64) (last int64, err error) {
	for _, id := range ids {
		if _, err := s.takeDog(id); err != nil { // refused: sql-write-may-give-no-row
			return 0, err
		}
	}
	for _, id := range ids {
		if _, err := s.deleteAndName(id); err != nil { // refused: write-result-needs-work
			return 0, err
		}
	}
	for _, id := range ids {
		if last, err = s.addDog(id); err != nil { // refused: write-outcome-used
			return 0, err
		}
	}
	return last, nil
}

// deleteCars would not pay.
func (s *store) deleteCars(ids []int64) error {
	for _, id := range ids {
		if err := s.deleteCar(id); err != nil { // refused: write-name-taken
			return err
		}
	}
	return nil
}

func throughFunctions(s *store, ids []int64) error {
	for _, id := range ids {
		if err := s.variadic(id); err != nil { // refused: write-signature
			return err
		}
	}
	for _, id := range ids {
		if err := s.twoValues(id, id+1); err != nil { // refused: write-not-one-argument
			return err
		}
	}
	for _, id := range ids {
		if err := s.twoStatements(id); err != nil { // refused: write-function-sends-more
			return err
		}
	}
	for _, id := range ids {
		if err := s.sometimes(id); err != nil { // refused: write-is-conditional
			return err
		}
	}
	for _, id := range ids {
		if err := s.removesFile(id); err != nil { // refused: write-function-goes-on
			return err
		}
	}
	for _, id := range ids {
		if err := s.removesFileFirst(id); err != nil { // refused: write-function-has-effect
			return err
		}
	}
	for _, id := range ids {
		if err := s.changesOffset(id); err != nil { // refused: write-head-follows-element
			return err
		}
	}
	for _, id := range ids {
		if err := s.counts(id); err != nil { // refused: write-head-has-effect
			return err
		}
	}
	for _, id := range ids {
		if err := s.remembers(id); err != nil { // refused: write-function-sets-outside
			return err
		}
	}
	for _, id := range ids {
		if err := s.recovers(id); err != nil { // refused: write-function-defers
			return err
		}
	}
	for _, id := range ids {
		if err := s.skipsZero(id); err != nil { // refused: write-function-may-succeed
			return err
		}
	}
	for _, id := range ids {
		if err := s.forgives(id); err != nil { // refused: write-function-may-succeed
			return err
		}
	}
	for _, id := range ids {
		if err := s.shifts(dog{ID: id, Age: 3}); err != nil { // refused: write-field-not-key
			return err
		}
	}
	for _, id := range ids {
		if err := s.deleteCar(id); err != nil { // refused: write-name-taken
			return err
		}
	}
	return nil
}

type remover interface{ remove(id int64) error }

func (s *store) remove(id int64) error {
	_, err := s.db.Exec(deleteDog, id)
	return err
}

type relay struct{ next remover }

func (r relay) remove(id int64) error { return forward(r.next, id) }

func forward(to remover, id int64) error { return to.remove(id) }

func inCircle(r remover, ids []int64) error {
	for _, id := range ids {
		if err := r.remove(id); err != nil { // refused: write-recursive
			return err
		}
	}
	return nil
}

func inEachBuild(s *store, ids []int64) error {
	for _, id := range ids {
		if err := s.purge(id); err != nil { // refused: write-other-builds
			return err
		}
	}
	return nil
}

type kennel struct{ db *sql.DB }

func (k *kennel) deleteToy(id int64) error {
	_, err := k.db.Exec(deleteToys, id)
	return err
}

func (k *kennel) deleteToys(ids []int64) error {
	_, err := k.db.Exec("DELETE FROM toys WHERE dog_id = ANY($1)", ids)
	return err
}

func (k *kennel) drop(id int64) error {
	_, err := k.db.Exec(deleteDog, id)
	return err
}

type guardedKennel struct{ *kennel }

func (g guardedKennel) deleteToy(id int64) error {
	if id < 0 {
		return errGone
	}
	return g.kennel.deleteToy(id)
}

func (guardedKennel) dropByIDs([]int64) error { return nil }

func keepsCheck(g guardedKennel, ids []int64) error {
	for _, id := range ids {
		if err := g.deleteToy(id); err != nil { // refused: write-name-taken
			return err
		}
	}
	return nil
}

func callsAnother(g guardedKennel, ids []int64) error {
	for _, id := range ids {
		if err := g.drop(id); err != nil { // refused: write-name-hidden
			return err
		}
	}
	return nil
}
