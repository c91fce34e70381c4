production:
  adapter: sqlite3
  database: <%= DATA_DIR %>/db.sqlite3
  timeout: 5000
