class Book < ActiveRecord::Base
  has_many :chapters, -> { order(:id) }, dependent: :destroy, inverse_of: :book
  has_one_attached :cover
  accepts_nested_attributes_for :chapters, allow_destroy: true
  paginates_per 3

  validates :title, presence: true, uniqueness: true, length: { maximum: 100 }

  def as_json(options = {})
    super(include: { chapters: { except: :book_id } })
      .merge("cover" => (Rails.application.routes.url_helpers.rails_blob_path(cover, only_path: true) if cover.attached?))
  end
end
