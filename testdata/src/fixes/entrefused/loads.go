package entrefused

import (
	"context"

	"example.com/fixtures/libraries/ent/ent"
	"example.com/fixtures/libraries/ent/ent/dog"
)

func loads(ctx context.Context, client *ent.Client, ids []int) (all [][]*ent.Dog) {
	for _, id := range ids {
		client.Dog.Query().Where(dog.OwnerID(id)).WithOwner().Count(ctx)                   // refused: ent-with-needs-key-field
		all = append(all, client.Dog.Query().Where(dog.OwnerID(id)).WithOwner().AllX(ctx)) // refused: ent-with-across-keys
	}
	return all
}
