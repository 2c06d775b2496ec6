import type { Citation, Model } from "../../models/core/model";

const Credit = ({ authors, title, venue, year, doi }: Citation) => (
  <>
    The method and its examples are due to {authors.join(", ")}: <cite>{title}</cite>
    {venue && `, ${venue}`}
    {year && ` (${year})`}. {doi && <a href={`https://doi.org/${doi}`}>doi:{doi}</a>}
  </>
);

export const PaperFooter = ({ model }: { model: Model }) =>
  model.citation && (
    <footer className="citation">
      <Credit {...model.citation} />
    </footer>
  );
