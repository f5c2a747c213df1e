// Package blog queries an ent client that is written by hand.
package blog

import (
	"context"

	"example.com/fixtures/fixes/entrefused/blog/ent"
	"example.com/fixtures/fixes/entrefused/blog/ent/post"
	"example.com/fixtures/fixes/entrefused/blog/ent/tag"
)

func posts(ctx context.Context, client *ent.Client, ids []int) {
	for _, id := range ids {
		client.Post.Query().Where(post.ID(id)).ForUpdate().All(ctx)            // refused: ent-locks
		client.Post.Query().Where(post.HasTagsWith(tag.ID(id))).All(ctx)       // refused: ent-edge-without-inverse
		client.Post.Query().Where(post.ID(id)).Order(post.ByChance()).All(ctx) // refused: orm-argument-not-plain
		client.Post.Query().Where(post.ID(id), post.Recent()).All(ctx)         // refused: orm-argument-not-plain
	}
}
