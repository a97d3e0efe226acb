export const ACCOUNTS = ['design', 'support'] as const;

export type AccountId = (typeof ACCOUNTS)[number];

/** The browser's choice, which a server render needs. The API goes by `ACCOUNT_HEADER` instead. */
export const ACCOUNT_COOKIE = 'account';

/** The account that a `Cookie` header or `document.cookie` names, or else the first. */
export function accountIn(cookies: string): AccountId {
  const pairs = cookies.split(/;\s*/);
  return ACCOUNTS.find((id) => pairs.includes(`${ACCOUNT_COOKIE}=${id}`)) ?? ACCOUNTS[0];
}
