/** A rudder and its trim tab. */
export function Logo() {
  return (
    <span className="logo">
      <svg viewBox="5 5 23 22" aria-hidden="true">
        <path d="M7 6h11.5v20H13c-3.6-4.5-6-11.5-6-20z" />
        <path d="M20.5 13 26 15.2v8.6L20.5 26z" />
      </svg>
      Trimtab
    </span>
  );
}
