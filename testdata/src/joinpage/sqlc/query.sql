-- name: PageWithDogs :many
SELECT o.name, d.name AS dog FROM owners o LEFT JOIN dogs d ON d.owner_id = o.id ORDER BY o.name LIMIT $1;

-- name: Owners :many
SELECT * FROM owners ORDER BY name;
