-- name: ListIDs :many
SELECT id FROM owners;

-- name: GetName :one
SELECT name FROM owners WHERE id = $1;

-- name: CreateOwner :one
INSERT INTO owners (id, name) VALUES ($1, '') RETURNING name;

-- name: DeleteOwner :exec
DELETE FROM owners WHERE id = $1;

-- name: GetNames :batchone
SELECT name FROM owners WHERE id = $1;

-- name: DeleteOwners :batchexec
DELETE FROM owners WHERE id = $1;

-- name: CopyOwners :copyfrom
INSERT INTO owners (id, name) VALUES ($1, $2);
