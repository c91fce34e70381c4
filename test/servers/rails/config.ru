require_relative "config/application"

Rails.application.initialize!
load Rails.root.join("db/schema.rb")

run Rails.application
