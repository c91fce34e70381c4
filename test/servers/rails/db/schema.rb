ActiveRecord::Migration.verbose = false

ActiveRecord::Schema.define do
  create_table :books do |t|
    t.string :title, null: false
    t.string :subtitle
    t.decimal :price, precision: 15, scale: 2
    t.date :published_on
    t.datetime :printed_at, precision: 6
    t.json :topics, default: []
    t.json :details, default: {}
    t.timestamps
  end

  create_table :chapters do |t|
    t.references :book, null: false
    t.string :heading
    t.integer :pages
  end
end

# What `rails active_storage:install` would copy into the application.
require Dir[ActiveStorage::Engine.root.join("db/migrate/*_create_active_storage_tables.rb")].first
CreateActiveStorageTables.migrate(:up)
