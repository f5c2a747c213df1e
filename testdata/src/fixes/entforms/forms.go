// Package entforms shows the main fixes for ent.
package entforms

import (
	"context"
	"fmt"

	"example.com/fixtures/libraries/ent/ent"
)

func printDogs(ctx context.Context, client *ent.Client) error {
	owners, err := client.Owner.Query().All(ctx)
	if err != nil {
		return err
	}
	for _, o := range owners {
		dogs, err := o.QueryDogs().All(ctx)
		if err != nil {
			return err
		}
		fmt.Println(o.Name, len(dogs))
	}
	return nil
}

func printOwners(ctx context.Context, client *ent.Client) error {
	dogs, err := client.Dog.Query().All(ctx)
	if err != nil {
		return err
	}
	for _, d := range dogs {
		o, err := d.QueryOwner().Only(ctx)
		if ent.IsNotFound(err) {
			continue
		} else if err != nil {
			return err
		}
		fmt.Println(d.Name, o.Name)
	}
	return nil
}
