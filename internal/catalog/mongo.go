package catalog

const (
	mongo1 = "go.mongodb.org/mongo-driver"
	mongo2 = "go.mongodb.org/mongo-driver/v2"
)

// Mongo is the official MongoDB driver. Commands that manage collections and indexes are left
// out, as they have no batched form.
var Mongo = &Library{
	Name:  "mongo-driver",
	Paths: []string{mongo1, mongo2},
	Entries: []Entry{
		{Role: Read, Package: "mongo", Types: "Collection", Names: "Find FindOne Aggregate CountDocuments Distinct"},
		{Role: Write, Package: "mongo", Types: "Collection", Names: `InsertOne InsertMany UpdateOne UpdateMany UpdateByID ReplaceOne
			DeleteOne DeleteMany FindOneAndUpdate FindOneAndReplace FindOneAndDelete BulkWrite`},
		{Role: Write, Package: "mongo", Types: "Client", Names: "BulkWrite", Only: mongo2},
		{Role: Locate, Package: "mongo", Types: "Client", Names: "Database"},
		{Role: Locate, Package: "mongo", Types: "Database", Names: "Collection"},
		{Role: Advance, Package: "mongo", Types: "Cursor", Names: "Next TryNext"},
		{Role: Once, Package: "mongo", Types: "Session", Names: "WithTransaction"},
		{Role: Once, Package: "mongo", Types: "Client", Names: "UseSession UseSessionWithOptions"},
		{Role: Once, Package: "mongo", Names: "WithSession"},
	},
	Handles:  []string{"mongo.Client", "mongo.Database", "mongo.Collection"},
	Remedies: Remedies{Read: "$in", Insert: "InsertMany", Delete: "DeleteMany with $in", Write: "BulkWrite"},
}
