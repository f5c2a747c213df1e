package intercepted

import (
	"context"

	"example.com/fixtures/libraries/ent/ent"
)

func count(ctx context.Context, client *ent.Client, audit ent.Interceptor) int {
	client.Dog.Intercept(audit)
	return len(client.Owner.Query().WithDogs().AllX(ctx)) // refused: overfetch-intercepted
}
