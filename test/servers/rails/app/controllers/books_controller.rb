class BooksController < ActionController::API
  before_action :set_book, only: %i[show update destroy]

  def index
    books = Book.order(:id)
    books = books.where(id: params[:ids]) if params[:ids]
    books = books.where(title: params[:title]) if params[:title]
    books = books.where("published_on > ?", params[:published_after]) if params[:published_after]
    paginate json: books
  end

  def show
    render json: @book
  end

  def create
    @book = Book.new(book_params)

    if @book.save
      render json: @book, status: :created, location: @book
    else
      render json: @book.errors, status: :unprocessable_entity
    end
  end

  def update
    if @book.update(book_params)
      render json: @book
    else
      render json: @book.errors, status: :unprocessable_entity
    end
  end

  def destroy
    @book.destroy
  end

  private

  def set_book
    @book = Book.find(params[:id])
  end

  def book_params
    params.require(:book).permit(
      :title, :subtitle, :price, :published_on, :printed_at, :cover,
      topics: [], details: {}, chapters_attributes: %i[id heading pages _destroy]
    )
  end
end
