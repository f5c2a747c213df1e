// Package mongo1 holds mongo-driver v1.
package mongo1

import (
	"context"

	"go.mongodb.org/mongo-driver/bson"
	"go.mongodb.org/mongo-driver/mongo"
)

type owner struct{ ID string }

func perRow(ctx context.Context, db *mongo.Database, pets *mongo.Collection, ids []string) {
	for _, id := range ids {
		var o owner
		result := db.Collection("owners").FindOne(ctx, bson.M{"_id": id}) // want `loopquery.*; .*\$in via mongo.Collection.FindOne`
		result.Decode(&o)
		pets.CountDocuments(ctx, bson.D{{Key: "owner", Value: id}}) // want `loopquery`
		pets.InsertOne(ctx, owner{id})                              // want `loopwrite: .*InsertMany`
		pets.FindOneAndDelete(ctx, bson.M{"owner": id})             // want `loopwrite`
	}
}

func batched(ctx context.Context, pets *mongo.Collection, ids []string) {
	var models []mongo.WriteModel
	for _, id := range ids {
		models = append(models, mongo.NewDeleteOneModel().SetFilter(bson.M{"owner": id, "in": pets.Name()}))
	}
	pets.BulkWrite(ctx, models)
	cursor, _ := pets.Find(ctx, bson.M{"owner": bson.M{"$in": ids}})
	for cursor.Next(ctx) {
		var o owner
		cursor.Decode(&o)
	}
}

func cursors(ctx context.Context, owners, pets *mongo.Collection) {
	cursor, _ := owners.Find(ctx, bson.M{})
	for cursor.Next(ctx) {
		var o owner
		cursor.Decode(&o)
		pets.Find(ctx, bson.M{"owner": o.ID}) // want `loopquery: .*row`
	}
	var all []owner
	cursor, _ = owners.Find(ctx, bson.M{})
	cursor.All(ctx, &all)
	for _, o := range all {
		pets.Find(ctx, bson.M{"owner": o.ID}) // want `loopquery: .*each row of all`
	}
}

func perCollection(ctx context.Context, client *mongo.Client, db *mongo.Database, names []string) {
	for _, name := range names {
		db.Collection(name).DeleteMany(ctx, bson.M{})
		client.Database(name).Collection("owners").CountDocuments(ctx, bson.M{})
		db.Collection("owners").Indexes().DropOne(ctx, name)
	}
}

func transactions(ctx context.Context, session mongo.Session, pets *mongo.Collection, ids []string) {
	session.WithTransaction(ctx, func(ctx mongo.SessionContext) (any, error) { return pets.InsertOne(ctx, owner{ids[0]}) })
	for _, id := range ids {
		session.WithTransaction(ctx, func(ctx mongo.SessionContext) (any, error) { return pets.InsertOne(ctx, owner{id}) }) // want `loopwrite`
	}
}
