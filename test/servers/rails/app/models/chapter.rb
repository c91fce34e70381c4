class Chapter < ActiveRecord::Base
  belongs_to :book

  validates :heading, presence: true
end
