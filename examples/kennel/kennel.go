// Package kennel runs a boarding kennel. Each of its functions has an N+1 query for nplusonelint to find.
package kennel

import (
	"context"
	"database/sql"
	"time"

	"example.com/kennel/store"
)

// A Card hangs on the door of a dog's pen.
type Card struct {
	Dog, Owner string
}

// Cards returns a card for each dog.
func Cards(ctx context.Context, db *sql.DB) ([]Card, error) {
	dogs, err := store.Dogs(ctx, db)
	if err != nil {
		return nil, err
	}
	var cards []Card
	for _, dog := range dogs {
		var owner store.Owner
		err := db.QueryRowContext(ctx, "SELECT id, name FROM owners WHERE id = ?", dog.OwnerID).Scan(&owner.ID, &owner.Name)
		if err != nil {
			return nil, err
		}
		cards = append(cards, Card{Dog: dog.Name, Owner: owner.Name})
	}
	return cards, nil
}

// Fees returns what each owner pays for a day, by the owner's ID.
func Fees(ctx context.Context, repo store.Repository, owners []store.Owner, feePerDog int) (map[int64]int, error) {
	fees := make(map[int64]int, len(owners))
	for _, owner := range owners {
		count, err := repo.CountDogs(ctx, owner.ID)
		if err != nil {
			return nil, err
		}
		fees[owner.ID] = count * feePerDog
	}
	return fees, nil
}

// CheckIn records a visit for each dog.
func CheckIn(ctx context.Context, tx *sql.Tx, dogs []store.Dog, day time.Time) error {
	for _, dog := range dogs {
		if _, err := tx.ExecContext(ctx, "INSERT INTO visits (dog_id, day) VALUES (?, ?)", dog.ID, day); err != nil {
			return err
		}
	}
	return nil
}
