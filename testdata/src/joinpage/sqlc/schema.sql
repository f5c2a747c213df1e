CREATE TABLE owners (id bigint PRIMARY KEY, name text NOT NULL);
CREATE TABLE dogs (id bigint PRIMARY KEY, owner_id bigint REFERENCES owners, name text NOT NULL);
