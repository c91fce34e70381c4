require "logger"
require "rails"
require "active_record/railtie"
require "active_storage/engine"
require "action_controller/railtie"
require "kaminari"
require "api-pagination"

DATA_DIR = ENV.fetch("DATA_DIR")

module Library
  class Application < Rails::Application
    config.load_defaults 6.1
    config.api_only = true
    config.root = File.expand_path("..", __dir__)
    config.secret_key_base = "only-for-tests"
    config.time_zone = "Bern"
    config.cache_classes = true
    config.eager_load = false
    config.cache_store = :null_store
    config.logger = Logger.new($stderr)
    config.log_level = :info
    config.active_job.queue_adapter = :inline
    config.active_storage.service = :local
    config.active_storage.service_configurations = { local: { service: "Disk", root: "#{DATA_DIR}/media" } }
  end
end
