package main

import (
	"database/sql"
	"errors"
	"fmt"

	"github.com/jmoiron/sqlx"
)

func findOwner(db *sqlx.DB, id int64) (Owner, error) {
	var owner Owner
	if err := db.Get(&owner, db.Rebind("SELECT id, name FROM owners WHERE id = ?"), id); err != nil {
		return Owner{}, err
	}
	return owner, nil
}

func countToys(db *sqlx.DB, dogID int64) (int, error) {
	var count int
	if err := db.Get(&count, db.Rebind("SELECT COUNT(*) FROM toys WHERE dog_id = ?"), dogID); err != nil {
		return 0, err
	}
	return count, nil
}

// label has one caller, so it gains a parameter and loses its queries. Its two owners share a map.
func label(db *sqlx.DB, d Dog) (string, error) {
	owner, err := findOwner(db, d.OwnerID)
	if err != nil {
		return "", fmt.Errorf("owner of dog %d: %w", d.ID, err)
	}
	namesake, err := findOwner(db, d.ID)
	if err != nil && !errors.Is(err, sql.ErrNoRows) {
		return "", err
	}
	toys, err := countToys(db, d.ID)
	if err != nil {
		return "", fmt.Errorf("count toys: %w", err)
	}
	return fmt.Sprint(d.Name, owner.Name, namesake.Name, toys), nil
}

func labels(db *sqlx.DB, dogs []Dog) ([]string, error) {
	var all []string
	for _, d := range dogs {
		text, err := label(db, d)
		if err != nil {
			return nil, err
		}
		all = append(all, text)
	}
	return all, nil
}

// badge is called by two loops and nothing else. They get one fix, which leaves no wrapper behind.
func badge(db *sqlx.DB, d Dog) (string, error) {
	owner, err := findOwner(db, d.OwnerID)
	if err != nil {
		return "", err
	}
	toys, err := countToys(db, d.ID)
	if err != nil {
		return "", err
	}
	return fmt.Sprint(owner.Name, toys), nil
}

func badges(db *sqlx.DB, dogs []Dog) ([]string, error) {
	var all []string
	for _, d := range dogs {
		text, err := badge(db, d)
		if err != nil {
			return nil, fmt.Errorf("badge of %s: %w", d.Name, err)
		}
		all = append(all, text)
	}
	return all, nil
}

func badgeCount(db *sqlx.DB, dogs []Dog) (int, error) {
	distinct := map[string]bool{}
	for _, d := range dogs {
		handle := db
		text, err := badge(handle, d)
		if err != nil {
			return 0, err
		}
		distinct[text] = true
	}
	return len(distinct), nil
}

type pack struct {
	LeaderID int64
	Dogs     []Dog
}

// describePack has a loop of its own, so its wrapper loads ahead too.
func describePack(db *sqlx.DB, p pack) ([]string, error) {
	leader, err := findOwner(db, p.LeaderID)
	if err != nil {
		return nil, fmt.Errorf("leader: %w", err)
	}
	lines := []string{leader.Name}
	for _, d := range p.Dogs {
		owner, err := findOwner(db, d.OwnerID)
		if err != nil {
			return nil, err
		}
		lines = append(lines, owner.Name)
	}
	return lines, nil
}

func packs(db *sqlx.DB, dogs []Dog) ([][]string, error) {
	var loners []pack
	for _, d := range dogs {
		loners = append(loners, pack{d.OwnerID, []Dog{d}})
	}
	var all [][]string
	for _, p := range loners {
		lines, err := describePack(db, p)
		if err != nil {
			return nil, err
		}
		all = append(all, lines)
	}
	return all, nil
}

func onePack(db *sqlx.DB, dogs []Dog) ([]string, error) { return describePack(db, pack{1, dogs}) }

// The missing leader is the error, even if a later row cannot be read.
func packWithoutLeader(db *sqlx.DB, dogs []Dog) (bool, error) {
	_, err := describePack(db, pack{-1, dogs})
	return errors.Is(err, sql.ErrNoRows), nil
}

// tag keeps its queries for firstTag, which is not changed.
func tag(db *sqlx.DB, d Dog) (string, error) {
	owner, err := findOwner(db, d.OwnerID)
	if err != nil {
		return "", err
	}
	toys, err := countToys(db, d.ID)
	if err != nil {
		return "", err
	}
	return fmt.Sprint(d.Name, owner.Name, toys), nil
}

func tags(db *sqlx.DB, dogs []Dog) ([]string, error) {
	var all []string
	for _, d := range dogs {
		text, err := tag(db, d)
		if err != nil {
			return nil, err
		}
		all = append(all, text)
	}
	return all, nil
}

func firstTag(db *sqlx.DB, dogs []Dog) (string, error) {
	if len(dogs) == 0 {
		return "", nil
	}
	return tag(db, dogs[0])
}
