// Goes to the provider and back to the same view, which the server never sees in an address.

const [ASKED, WANTED] = ["asked to sign in", "wanted"];

export function signIn() {
  sessionStorage.setItem(ASKED, "yes");
  location.assign("_auth/login");
}

/** Only once by itself, so that a sign-in that does not hold cannot loop. */
export function needSignIn() {
  sessionStorage.setItem(WANTED, location.search + location.hash);
  if (!sessionStorage.getItem(ASKED)) signIn();
}

export function signedIn() {
  sessionStorage.removeItem(ASKED);
  sessionStorage.removeItem(WANTED);
}

const wanted = sessionStorage.getItem(WANTED);
if (wanted && !location.search && !location.hash) history.replaceState(null, "", wanted);
